from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("armuse", "0002_days"),
    ]

    operations = [
        migrations.AddField(
            model_name="armday",
            name="is_result_kept",
            field=models.BooleanField(default=False),
        ),
    ]
