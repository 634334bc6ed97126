from portal.executions.models.activities import (
    Activity,
    ActivityQuerySet,
    activities_in,
    activity_tables,
)
from portal.executions.models.recordings import Analysis, Purpose, Recording, StoredFile
from portal.executions.models.sets import (
    STANDINGS,
    Annotation,
    CountSource,
    Execution,
    ExecutionQuerySet,
    Reference,
    SeenCount,
    Session,
    standing_of,
)

__all__ = [
    "STANDINGS",
    "Activity",
    "ActivityQuerySet",
    "Analysis",
    "Annotation",
    "CountSource",
    "Execution",
    "ExecutionQuerySet",
    "Purpose",
    "Recording",
    "Reference",
    "SeenCount",
    "Session",
    "StoredFile",
    "activities_in",
    "activity_tables",
    "standing_of",
]
