from typing import Any

from django.db import migrations, models

_ADDED = ("label", "meaning", "meaning_source", "register", "level", "selector")


def _forget_added(apps: Any, editor: Any) -> None:
    """Earlier releases read no entry that has other fields than theirs."""
    for item in apps.get_model("lists", "Item").objects.iterator():
        item.entry = {name: value for name, value in item.entry.items() if name not in _ADDED}
        for example in item.entry["examples"]:
            example.pop("year", None)
        item.save()
    editor.connection.check_constraints()  # a table with checks pending cannot be altered


class Migration(migrations.Migration):
    dependencies = [("lists", "0002_removed")]

    operations = [
        migrations.CreateModel(
            "Section",
            [
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("list", models.ForeignKey("lists.PatternList", models.CASCADE, related_name="sections")),
                ("headword", models.TextField()),
                ("word_class", models.TextField()),
                ("title", models.CharField(max_length=100)),
                ("place", models.IntegerField()),
            ],
        ),
        migrations.AddField(
            "Item", "section", models.ForeignKey("lists.Section", models.SET_NULL, null=True, related_name="items")
        ),
        migrations.AddField("Item", "place", models.IntegerField(db_default=0)),
        migrations.AlterModelOptions(
            "Item", {"ordering": [models.F("section__place").asc(nulls_first=True), "place", "pk"]}
        ),
        migrations.RunPython(migrations.RunPython.noop, _forget_added),
    ]
