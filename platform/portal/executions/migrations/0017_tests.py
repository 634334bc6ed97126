from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("executions", "0016_sets_held"),
    ]

    operations = [
        migrations.AlterField(
            model_name="recording",
            name="purpose",
            field=models.CharField(
                choices=[
                    ("exercise", "Exercise"),
                    ("whole_session", "Whole session"),
                    ("contraction", "Reference contraction"),
                    ("arm_use", "Daily arm use"),
                    ("test", "Test"),
                ],
                max_length=16,
            ),
        ),
    ]
