"""Tell a fault of the machine, which passes, from a fault of the work, which would come again."""

import errno

from django.db import InterfaceError, OperationalError

OF_THE_DISK = {errno.ENOSPC, errno.EDQUOT, errno.EIO, errno.EROFS, errno.ESTALE}


def is_outage(error: BaseException | None) -> bool:
    """Of the database, the disk or the bucket."""
    if error is None:
        return False
    return (
        isinstance(error, OperationalError | InterfaceError)
        or (isinstance(error, OSError) and error.errno in OF_THE_DISK)
        or type(error).__module__.startswith(("botocore", "boto3", "s3transfer"))
        or is_outage(error.__cause__)
    )
