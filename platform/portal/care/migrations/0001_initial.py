import uuid

import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import portal.accounts.models
import portal.care.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Device",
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
                ("name", models.CharField(max_length=100)),
                (
                    "clinic",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="devices",
                        to="accounts.clinic",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="DeviceKey",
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
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                ("prefix", models.CharField(editable=False, max_length=16)),
                ("last_used_at", models.DateTimeField(editable=False, null=True)),
                ("revoked_at", models.DateTimeField(editable=False, null=True)),
                (
                    "device",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="keys",
                        to="care.device",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Exercise",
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
                (
                    "code",
                    models.CharField(
                        max_length=40,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A\\w[\\w.\\-]*\\Z", "Use letters, digits, dots and dashes."
                            )
                        ],
                    ),
                ),
                ("name", models.CharField(max_length=150)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("repetitions", "Repetitions"),
                            ("hold", "Timed hold"),
                            ("unsensed", "Done without sensors"),
                        ],
                        default="repetitions",
                        max_length=16,
                    ),
                ),
                (
                    "body_area",
                    models.CharField(
                        choices=[
                            ("upper", "Upper body"),
                            ("lower", "Lower body"),
                            ("trunk", "Trunk"),
                            ("full", "Full body"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "pattern",
                    models.CharField(
                        choices=[
                            ("BS", "Both sides together"),
                            ("BA", "Sides in turn"),
                            ("ML", "Left side only"),
                            ("MR", "Right side only"),
                            ("MO", "One side at a time"),
                            ("RE", "Breathing"),
                            ("ST", "Static"),
                        ],
                        max_length=2,
                    ),
                ),
                (
                    "category",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("mobility", "Mobility"),
                            ("coordination", "Coordination"),
                            ("core", "Balance and core stability"),
                            ("strength", "Strength"),
                            ("stretching", "Stretching"),
                            ("breathing", "Breathing"),
                        ],
                        max_length=16,
                    ),
                ),
                ("equipment", models.CharField(blank=True, max_length=150)),
                ("sensor_places", models.JSONField(blank=True, default=list)),
                ("instructions", models.TextField(blank=True, max_length=4000)),
                ("precautions", models.TextField(blank=True, max_length=4000)),
                ("is_archived", models.BooleanField(default=False)),
                (
                    "clinic",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="exercises",
                        to="accounts.clinic",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Patient",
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
                ("code", models.CharField(max_length=40)),
                ("name", models.CharField(max_length=150)),
                (
                    "time_zone",
                    models.CharField(
                        max_length=64, validators=[portal.accounts.models.validate_time_zone]
                    ),
                ),
                (
                    "language",
                    models.CharField(
                        choices=[("en", "English"), ("it", "Italian")], default="en", max_length=8
                    ),
                ),
                (
                    "affected_side",
                    models.CharField(
                        blank=True,
                        choices=[("left", "Left"), ("right", "Right"), ("both", "Both")],
                        max_length=8,
                    ),
                ),
                (
                    "cohort",
                    models.CharField(
                        choices=[("patient", "Patient"), ("healthy", "Healthy volunteer")],
                        default="patient",
                        max_length=16,
                    ),
                ),
                ("consents_to_training", models.BooleanField(default=False)),
                (
                    "fold",
                    models.PositiveSmallIntegerField(
                        default=portal.care.models.draw_fold, editable=False
                    ),
                ),
                ("is_made_up", models.BooleanField(default=False, editable=False)),
                ("is_archived", models.BooleanField(default=False)),
                (
                    "care_team",
                    models.ManyToManyField(
                        blank=True, related_name="patients", to="accounts.membership"
                    ),
                ),
                (
                    "clinic",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="patients",
                        to="accounts.clinic",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Loan",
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
                ("started_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("ended_at", models.DateTimeField(null=True)),
                (
                    "device",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="loans",
                        to="care.device",
                    ),
                ),
                (
                    "patient",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="loans",
                        to="care.patient",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Plan",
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
                ("version", models.PositiveIntegerField()),
                ("starts_on", models.DateField()),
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
                        related_name="plans",
                        to="care.patient",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PlanItem",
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
                ("position", models.PositiveSmallIntegerField(default=0)),
                ("sets", models.PositiveSmallIntegerField(default=1)),
                ("repetitions", models.PositiveSmallIntegerField(null=True)),
                ("hold_s", models.PositiveSmallIntegerField(null=True)),
                ("load", models.CharField(blank=True, max_length=60)),
                (
                    "side",
                    models.CharField(
                        blank=True,
                        choices=[("left", "Left"), ("right", "Right"), ("both", "Both")],
                        max_length=8,
                    ),
                ),
                ("weekdays", models.CharField(default="1234567", max_length=7)),
                (
                    "exercise",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="care.exercise",
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="items",
                        to="care.plan",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.AddConstraint(
            model_name="exercise",
            constraint=models.UniqueConstraint(
                models.F("clinic"),
                django.db.models.functions.text.Lower("code"),
                name="one_exercise_a_code",
            ),
        ),
        migrations.AddConstraint(
            model_name="patient",
            constraint=models.UniqueConstraint(
                models.F("clinic"),
                django.db.models.functions.text.Lower("code"),
                name="one_patient_a_code",
            ),
        ),
        migrations.AddConstraint(
            model_name="loan",
            constraint=models.UniqueConstraint(
                condition=models.Q(("ended_at", None)),
                fields=("device",),
                name="one_holder_at_a_time",
            ),
        ),
        migrations.AddConstraint(
            model_name="loan",
            constraint=models.CheckConstraint(
                condition=models.Q(("ended_at__gte", models.F("started_at"))), name="loan_in_order"
            ),
        ),
        migrations.AddConstraint(
            model_name="plan",
            constraint=models.UniqueConstraint(
                fields=("patient", "version"), name="one_plan_a_version"
            ),
        ),
    ]
