from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="assessment",
            name="movement",
            field=models.CharField(blank=True, max_length=64),
        ),
        migrations.AlterField(
            model_name="assessment",
            name="source",
            field=models.CharField(
                blank=True,
                choices=[
                    ("analysis", "Measured by sensor"),
                    ("marks", "Marked by staff"),
                    ("entered", "Measured by staff"),
                    ("unable", "Unable to do it"),
                ],
                max_length=16,
            ),
        ),
    ]
