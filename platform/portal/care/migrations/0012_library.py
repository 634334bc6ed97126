"""Link the first 41 exercises to the library's files, and note what each clinic had edited."""

import uuid
from typing import Any

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

from portal.care.migrations._first_library import KNEE_ALONE, LEGS, LIBRARY

FOLLOWED = (
    *("name", "equipment", "instructions", "precautions"),
    *("body_area", "category", "sensor_places"),
)


def link_exercises(apps: Any, editor: Any) -> None:
    """A code never changed and no exercise was ever deleted, so these codes are the library's."""
    presets = {preset.code: preset for preset in LIBRARY}
    for exercise in apps.get_model("care.Exercise").objects.filter(code__in=presets):
        preset = presets[exercise.code]
        given = preset._asdict() | {"precautions": "", "body_area": preset.body_area}
        given["sensor_places"] = list(preset.sensor_places)
        if preset.code in KNEE_ALONE and exercise.sensor_places == list(LEGS):
            given["sensor_places"] = list(LEGS)  # the order that the earliest clinics were given
        edited = [name for name in FOLLOWED if getattr(exercise, name) != given[name]]
        # "Squat (gently)" with the library's steps is still a squat. Any other name may not be.
        keeps_name = preset.name.casefold() in exercise.name.casefold()
        is_renamed = "name" in edited and not (keeps_name and "instructions" not in edited)
        is_alike = exercise.kind in (preset.kind, "unsensed") and exercise.pattern == preset.pattern
        exercise.library_code, exercise.is_from_library = preset.code, True
        exercise.is_link_doubted = is_renamed or not is_alike
        if exercise.is_link_doubted and "instructions" in edited and "precautions" not in edited:
            edited.append("precautions")  # the library's go with its steps
        exercise.own_fields = edited
        exercise.save()
    if editor.connection.vendor == "postgresql":
        editor.connection.check_constraints()  # or it refuses the indexes that are still to come


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0008_invitation"),
        ("care", "0011_fill_record"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="exercise",
            name="favourite_of",
            field=models.ManyToManyField(
                editable=False, related_name="favourites", to="accounts.membership"
            ),
        ),
        migrations.AddField(
            model_name="exercise",
            name="is_from_library",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name="exercise",
            name="is_link_doubted",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name="exercise",
            name="library_code",
            field=models.CharField(blank=True, editable=False, max_length=40),
        ),
        migrations.AddField(
            model_name="exercise",
            name="own_fields",
            field=models.JSONField(blank=True, default=list, editable=False),
        ),
        migrations.AddField(
            model_name="exercise",
            name="uploaded_file",
            field=models.TextField(blank=True, editable=False),
        ),
        migrations.AlterField(
            model_name="exercise",
            name="kind",
            field=models.CharField(
                choices=[
                    ("repetitions", "Repetitions"),
                    ("hold", "Timed hold"),
                    ("timed", "Done for a duration"),
                    ("unsensed", "Done without sensors"),
                ],
                default="repetitions",
                max_length=16,
            ),
        ),
        migrations.CreateModel(
            name="Approval",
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
                ("language", models.CharField(max_length=8)),
                ("digests", models.JSONField()),
                (
                    "approved_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "exercise",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="approvals",
                        to="care.exercise",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        migrations.RunPython(link_exercises),
    ]
