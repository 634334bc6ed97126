import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("executions", "0017_tests"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="execution",
            name="arc_deg",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="execution",
            name="is_being_measured",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="execution",
            name="joint",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="execution",
            name="least_deg",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="execution",
            name="most_deg",
            field=models.FloatField(null=True),
        ),
        migrations.CreateModel(
            name="GoniometerReading",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                ("voided_at", models.DateTimeField(editable=False, null=True)),
                ("fingerprint", models.CharField(max_length=64)),
                ("deg", models.FloatField()),
                ("at_s", models.FloatField()),
                ("is_starting_pose", models.BooleanField()),
                ("sensors_stayed_on", models.BooleanField(default=False)),
                ("motion", models.CharField(blank=True, max_length=32)),
                (
                    "side",
                    models.CharField(
                        blank=True,
                        choices=[("left", "Left"), ("right", "Right"), ("both", "Both")],
                        max_length=8,
                    ),
                ),
                (
                    "author",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "recording",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="readings",
                        to="executions.recording",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="execution",
            name="reading",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="executions.goniometerreading",
            ),
        ),
        migrations.CreateModel(
            name="JointAngles",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                ("joint", models.JSONField(null=True)),
                ("motion", models.CharField(blank=True, max_length=32)),
                ("repetitions", models.JSONField(default=list)),
                ("curves", models.JSONField(default=list)),
                ("error", models.TextField(blank=True)),
                (
                    "analysis",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="executions.analysis",
                    ),
                ),
                (
                    "execution",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="executions.execution",
                    ),
                ),
                (
                    "reading",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="executions.goniometerreading",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="execution",
            name="angles",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="executions.jointangles",
            ),
        ),
    ]
