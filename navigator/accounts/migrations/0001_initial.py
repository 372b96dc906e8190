from django.conf import settings
from django.db import migrations, models


def _id() -> tuple[str, models.Field]:
    return "id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")


def _user(related_name: str) -> tuple[str, models.Field]:
    return "user", models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name=related_name)


class Migration(migrations.Migration):
    initial = True

    # Not the first of auth's migrations: later ones alter the column that is indexed here.
    dependencies = [("auth", "0012_alter_user_first_name_max_length")]

    operations = [
        migrations.CreateModel(
            name="Token",
            fields=[
                _id(),
                _user("tokens"),
                ("name", models.CharField(max_length=60)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("used", models.DateField(null=True)),
            ],
            options={"ordering": ["pk"]},
        ),
        migrations.CreateModel(
            name="SignInLink",
            fields=[
                _id(),
                _user("sign_in_links"),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("expires", models.DateTimeField()),
            ],
        ),
        migrations.RunSQL(
            "CREATE UNIQUE INDEX accounts_username_any_case ON auth_user (upper(username))",
            "DROP INDEX accounts_username_any_case",
        ),
    ]
