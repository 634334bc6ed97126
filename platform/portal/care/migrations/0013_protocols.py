import uuid

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0008_invitation"),
        ("care", "0012_library"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Phase",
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
                    "name_it",
                    models.CharField(blank=True, max_length=100, verbose_name="Name in Italian"),
                ),
                (
                    "weeks",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(104)]
                    ),
                ),
                ("criteria", models.TextField(blank=True, max_length=1000)),
                ("items", models.JSONField(default=list)),
                ("is_removed", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["weeks"],
            },
        ),
        migrations.AddField(
            model_name="patient",
            name="onset_on",
            field=models.DateField(blank=True, null=True, verbose_name="Surgery or onset date"),
        ),
        migrations.AddField(
            model_name="plan",
            name="phase_names",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="plan",
            name="phase_number",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="plan",
            name="protocol_names",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="planitem",
            name="duration_s",
            field=models.PositiveSmallIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(5),
                    django.core.validators.MaxValueValidator(7200),
                ],
            ),
        ),
        migrations.AddField(
            model_name="planitem",
            name="limit_deg",
            field=models.PositiveSmallIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(180),
                ],
            ),
        ),
        migrations.AddField(
            model_name="planitem",
            name="motion",
            field=models.CharField(blank=True, max_length=32),
        ),
        migrations.AddField(
            model_name="planitem",
            name="note",
            field=models.CharField(blank=True, max_length=500),
        ),
        migrations.AddField(
            model_name="planitem",
            name="reach_deg",
            field=models.PositiveSmallIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(180),
                ],
            ),
        ),
        migrations.AddField(
            model_name="planitem",
            name="rest_s",
            field=models.PositiveSmallIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(600),
                ],
            ),
        ),
        migrations.AddField(
            model_name="planitem",
            name="swapped_from",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="care.exercise",
            ),
        ),
        migrations.AddField(
            model_name="planitem",
            name="tempo_s",
            field=models.PositiveSmallIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(30),
                ],
            ),
        ),
        migrations.AddField(
            model_name="planitem",
            name="times_a_day",
            field=models.PositiveSmallIntegerField(
                default=1,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(12),
                ],
            ),
        ),
        migrations.AlterField(
            model_name="planitem",
            name="hold_s",
            field=models.PositiveSmallIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(600),
                ],
            ),
        ),
        migrations.AlterField(
            model_name="planitem",
            name="repetitions",
            field=models.PositiveSmallIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(500),
                ],
            ),
        ),
        migrations.AlterField(
            model_name="planitem",
            name="sets",
            field=models.PositiveSmallIntegerField(
                default=1,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(20),
                ],
            ),
        ),
        migrations.AlterField(
            model_name="planitem",
            name="weekdays",
            field=models.CharField(
                default="1234567",
                max_length=7,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A1?2?3?4?5?6?7?\\Z", "Give days from 1 to 7, in order."
                    )
                ],
            ),
        ),
        migrations.AddField(
            model_name="plan",
            name="phase",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="plans",
                to="care.phase",
            ),
        ),
        migrations.CreateModel(
            name="Protocol",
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
                    "name_it",
                    models.CharField(blank=True, max_length=100, verbose_name="Name in Italian"),
                ),
                ("about", models.TextField(blank=True, max_length=1000)),
                ("example", models.CharField(blank=True, editable=False, max_length=40)),
                ("approved_at", models.DateTimeField(editable=False, null=True)),
                ("is_archived", models.BooleanField(default=False)),
                (
                    "approved_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "clinic",
                    models.ForeignKey(
                        db_index=False,
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="protocols",
                        to="accounts.clinic",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="phase",
            name="protocol",
            field=models.ForeignKey(
                editable=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="phases",
                to="care.protocol",
            ),
        ),
        migrations.AddConstraint(
            model_name="protocol",
            constraint=models.UniqueConstraint(
                fields=("clinic", "name"), name="one_protocol_a_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="phase",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_removed", False)),
                fields=("protocol", "weeks"),
                name="one_phase_a_week",
            ),
        ),
    ]
