import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("care", "0013_protocols"),
        ("executions", "0017_tests"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Assessment",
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
                ("client_id", models.CharField(blank=True, max_length=100)),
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
                ("test", models.CharField(max_length=32)),
                ("joint", models.CharField(blank=True, max_length=32)),
                ("sent_as", models.CharField(blank=True, max_length=80)),
                (
                    "setting",
                    models.CharField(
                        choices=[("clinic", "In the clinic"), ("home", "At home")], max_length=8
                    ),
                ),
                ("distance_m", models.FloatField(null=True)),
                (
                    "walking_aid",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("none", "No walking aid"),
                            ("stick", "A stick"),
                            ("crutches", "Crutches or two sticks"),
                            ("walker", "A walker or a frame"),
                            ("other", "Another walking aid"),
                        ],
                        max_length=16,
                    ),
                ),
                ("was_accompanied", models.BooleanField(null=True)),
                ("go_s", models.FloatField(null=True)),
                ("reference_deg", models.FloatField(null=True)),
                ("value", models.FloatField(null=True)),
                ("unit", models.CharField(max_length=16)),
                (
                    "source",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("analysis", "Measured by sensor"),
                            ("marks", "Marked by staff"),
                            ("entered", "Measured by staff"),
                        ],
                        max_length=16,
                    ),
                ),
                ("phases", models.JSONField(default=list)),
                ("details", models.JSONField(default=dict)),
                ("is_absolute", models.BooleanField(default=False)),
                ("is_estimate", models.BooleanField(default=False)),
                ("is_reviewed", models.BooleanField(default=False)),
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
                    "author",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "patient",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="assessments",
                        to="care.patient",
                    ),
                ),
                (
                    "recording",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="assessment",
                        to="executions.recording",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("client_id", ""), _negated=True),
                        fields=("patient", "client_id"),
                        name="one_assessment_an_id",
                    )
                ],
            },
        ),
    ]
