from typing import Any

from django.db import migrations
from django.db.models import OuterRef, Subquery


def point_at_the_newest(apps: Any, _: Any) -> None:
    annotations = apps.get_model("executions", "Annotation").objects
    newest = annotations.filter(execution=OuterRef("id")).order_by("-revision").values("id")[:1]
    executions = apps.get_model("executions", "Execution").objects
    executions.filter(count_source="annotation").update(annotation=Subquery(newest))


class Migration(migrations.Migration):
    dependencies = [("executions", "0002_learning_loop")]
    operations = [migrations.RunPython(point_at_the_newest, migrations.RunPython.noop)]
