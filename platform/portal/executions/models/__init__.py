from portal.executions.models.activities import (
    Activity,
    ActivityQuerySet,
    activities_in,
    activity_tables,
)
from portal.executions.models.joints import GoniometerReading, JointAngles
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
from portal.executions.models.timelines import MarkedSet, SessionAudit, TimelineEdit, WholeSession

__all__ = [
    "STANDINGS",
    "Activity",
    "ActivityQuerySet",
    "Analysis",
    "Annotation",
    "CountSource",
    "Execution",
    "ExecutionQuerySet",
    "GoniometerReading",
    "JointAngles",
    "MarkedSet",
    "Purpose",
    "Recording",
    "Reference",
    "SeenCount",
    "Session",
    "SessionAudit",
    "StoredFile",
    "TimelineEdit",
    "WholeSession",
    "activities_in",
    "activity_tables",
    "standing_of",
]
