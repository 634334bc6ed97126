from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("accounts", "0008_invitation")]

    operations = [
        migrations.AddField(
            model_name="membership",
            name="looked_at",
            field=models.DateTimeField(editable=False, null=True),
        ),
    ]
