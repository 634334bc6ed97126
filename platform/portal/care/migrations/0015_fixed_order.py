from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("care", "0014_prescribed_tests")]

    operations = [
        migrations.AddField(
            model_name="plan",
            name="is_order_fixed",
            field=models.BooleanField(db_default=False, default=False),
        ),
    ]
