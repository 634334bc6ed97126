"""Clinics, users, memberships, staff keys and the audit trail."""
