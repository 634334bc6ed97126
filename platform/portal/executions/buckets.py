"""Files in an S3-compatible bucket, for processes that share no folder."""

from typing import Any

from botocore.config import Config
from storages.backends.s3 import S3Storage


class BucketStorage(S3Storage):  # type: ignore[misc]
    """A name stands for its content, so saving it again changes nothing."""

    def __init__(self, **options: Any) -> None:
        config = Config(
            connect_timeout=5,
            read_timeout=60,
            retries={"mode": "standard", "max_attempts": 3},
            s3={"addressing_style": "path"},
            # Other makers' servers do not all know Amazon's newer checksums.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        super().__init__(client_config=config, max_memory_size=2**23, use_threads=False, **options)
        self._shared: Any = None

    @property
    def connection(self) -> Any:
        """One for the process: each request has a thread of its own, and making one takes long."""
        self._shared = self._shared or super().connection
        return self._shared
