"""Signals in, results out. Private: outside programs use the names in `reprise`.

SciPy's parts are named in full, as in `scipy.signal`, so that each loads only once it is used.
A web process uses hardly any, and they would take 70 MB.
"""
