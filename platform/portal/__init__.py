"""The rules and the storage. Private: outside programs use REST."""
