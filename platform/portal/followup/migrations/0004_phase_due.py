from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("followup", "0003_voided_entries"),
    ]

    operations = [
        migrations.AlterField(
            model_name="alert",
            name="kind",
            field=models.CharField(
                choices=[
                    ("fall", "Fall"),
                    ("high_pain", "High pain"),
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
    ]
