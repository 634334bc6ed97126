"""Whole sessions, unnamed sets, edits of a recording's sets, and what recognition stores."""

import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("care", "0013_protocols"),
        ("executions", "0014_timed_sets"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="analysis",
            name="matches_exercise",
            field=models.BooleanField(null=True),
        ),
        migrations.AddField(
            model_name="analysis",
            name="signature",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="execution",
            name="is_edited",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="execution",
            name="is_exercise_confirmed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="execution",
            name="is_exercise_doubted",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="execution",
            name="is_replaced",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="execution",
            name="is_result_kept",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="execution",
            name="is_sensor_moved",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="execution",
            name="exercise",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="executions",
                to="care.exercise",
            ),
        ),
        migrations.AlterField(
            model_name="recording",
            name="purpose",
            field=models.CharField(
                choices=[
                    ("exercise", "Exercise"),
                    ("whole_session", "Whole session"),
                    ("contraction", "Reference contraction"),
                    ("arm_use", "Daily arm use"),
                ],
                max_length=16,
            ),
        ),
        migrations.CreateModel(
            name="WholeSession",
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
                ("utc_offset_min", models.SmallIntegerField()),
                ("local_date", models.DateField()),
                ("flags", models.JSONField(default=list)),
                ("is_owner_doubted", models.BooleanField(default=False)),
                ("voided_at", models.DateTimeField(null=True)),
                ("void_reason", models.TextField(blank=True)),
                ("sent_for", models.UUIDField(null=True)),
                (
                    "side",
                    models.CharField(
                        blank=True,
                        choices=[("left", "Left"), ("right", "Right"), ("both", "Both")],
                        max_length=8,
                    ),
                ),
                ("started_at", models.DateTimeField()),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("is_simulated", models.BooleanField(default=False)),
                ("needs_review", models.BooleanField(default=False)),
                ("is_result_kept", models.BooleanField(default=False)),
                ("session_name", models.CharField(blank=True, max_length=100)),
                (
                    "analysis",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="executions.analysis",
                    ),
                ),
                (
                    "patient",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="whole_sessions",
                        to="care.patient",
                    ),
                ),
                (
                    "recording",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="whole_session",
                        to="executions.recording",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="TimelineEdit",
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
                ("number", models.PositiveIntegerField()),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("name", "Naming a set"),
                            ("move", "Moving a set's edges"),
                            ("split", "Splitting a set"),
                            ("join", "Joining two sets"),
                            ("add", "Adding a set"),
                            ("void", "Voiding a set"),
                            ("restore", "Restoring a set"),
                        ],
                        max_length=8,
                    ),
                ),
                ("before", models.JSONField()),
                ("after", models.JSONField()),
                (
                    "recording",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="edits",
                        to="executions.recording",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("recording", "number"), name="one_edit_a_number"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="SessionAudit",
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
                ("sets", models.JSONField()),
                ("is_withdrawn", models.BooleanField(default=False)),
                (
                    "analysis",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="executions.analysis",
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
                    "whole_session",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="audits",
                        to="executions.wholesession",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("is_withdrawn", False)),
                        fields=("whole_session",),
                        name="one_audit_a_session",
                    )
                ],
            },
        ),
    ]
