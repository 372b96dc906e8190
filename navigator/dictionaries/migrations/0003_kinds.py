from typing import Any

from django.contrib.postgres.indexes import GinIndex
from django.db import migrations, models


def _delete_other_kinds(apps: Any, editor: Any) -> None:
    """Without the column they would pass for translations."""
    apps.get_model("dictionaries", "Dictionary").objects.exclude(kind="translations").delete()
    editor.connection.check_constraints()  # a table with checks pending cannot be altered


class Migration(migrations.Migration):
    dependencies = [("dictionaries", "0002_removed")]

    operations = [
        migrations.AddField("Dictionary", "kind", models.CharField(max_length=20, db_default="translations")),
        migrations.AddIndex(
            "Word",
            GinIndex(
                models.Func(models.F("renderings"), models.Value(";"), function="string_to_array"),
                name="dictionaries_word_renderings",
            ),
        ),
        migrations.RunPython(migrations.RunPython.noop, _delete_other_kinds),
    ]
