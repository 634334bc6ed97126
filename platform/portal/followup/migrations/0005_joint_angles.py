from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("followup", "0004_phase_due"),
    ]

    operations = [
        migrations.AddField(
            model_name="goal",
            name="motion",
            field=models.CharField(blank=True, max_length=32),
        ),
        migrations.AddField(
            model_name="goal",
            name="side",
            field=models.CharField(
                blank=True,
                choices=[("left", "Left"), ("right", "Right"), ("both", "Both")],
                max_length=8,
            ),
        ),
        migrations.AlterField(
            model_name="alert",
            name="kind",
            field=models.CharField(
                choices=[
                    ("fall", "Fall"),
                    ("high_pain", "High pain"),
                    ("past_limit", "Past the limit"),
                    ("rising_pain", "Rising pain"),
                    ("skipped", "Skipped"),
                    ("message", "Message"),
                    ("range_drop", "Drop in range"),
                    ("missed_days", "Missed days"),
                    ("phase_due", "Phase due"),
                ],
                max_length=16,
            ),
        ),
        migrations.AlterField(
            model_name="goal",
            name="of",
            field=models.CharField(
                choices=[
                    ("angle", "Angle"),
                    ("arc", "Arc moved"),
                    ("range", "Sensor's turn"),
                    ("tempo", "Tempo"),
                    ("pain", "Pain"),
                    ("measure", "Measure"),
                ],
                max_length=8,
            ),
        ),
    ]
