import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Net",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("format_version", models.PositiveSmallIntegerField(default=1)),
                ("min_frequency", models.IntegerField()),
                ("max_length", models.IntegerField()),
                ("function_floor", models.FloatField()),
                ("vertical", models.FloatField()),
                ("horizontal", models.FloatField()),
                ("patterns", models.BigIntegerField(default=0)),
                ("links", models.BigIntegerField(default=0)),
                ("showcase", models.JSONField(default=dict)),
                ("pruning", models.JSONField(default=dict)),
                ("published", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Text",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("format_version", models.PositiveSmallIntegerField(default=1)),
                ("tagger", models.TextField(default="")),
                ("model", models.TextField(default="")),
                ("language", models.TextField(default="")),
                ("tagset", models.TextField(default="claws5")),
                ("relations", models.TextField(default="")),
                ("words", models.BigIntegerField(default=0)),
                ("sentences", models.BigIntegerField(default=0)),
                ("document_count", models.IntegerField(default=0)),
                ("report", models.JSONField(default=dict)),
                ("repeats", models.JSONField(default=dict)),
                ("facets", models.JSONField(default=list)),
            ],
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=64)),
                ("public", models.BooleanField(default=True)),
                (
                    "kind",
                    models.TextField(choices=[("build", "Build"), ("add", "Add"), ("prune", "Prune")], default="build"),
                ),
                ("options", models.JSONField(default=dict)),
                ("source", models.TextField(default="")),
                ("read", models.FloatField(default=0)),
                (
                    "state",
                    models.TextField(
                        choices=[
                            ("draft", "Draft"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="running",
                    ),
                ),
                ("stage", models.TextField(default="")),
                ("error", models.TextField(default="")),
                ("started", models.DateTimeField(auto_now_add=True)),
                ("finished", models.DateTimeField(null=True)),
                (
                    "owner",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "net",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="jobs", to="store.net"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Corpus",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=64, unique=True)),
                ("public", models.BooleanField(default=True)),
                (
                    "owner",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("net", models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, to="store.net")),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Shard",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("stage", models.TextField()),
                ("step", models.TextField()),
                ("arguments", models.JSONField(default=list)),
                ("weight", models.FloatField(default=1)),
                ("attempts", models.IntegerField(default=0)),
                ("done", models.BooleanField(default=False)),
                ("result", models.JSONField(null=True)),
                ("seconds", models.FloatField(default=0)),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="shards", to="store.job"
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="net",
            name="text",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="nets", to="store.text"),
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.IntegerField()),
                ("name", models.TextField()),
                ("title", models.TextField()),
                ("metadata", models.JSONField(default=dict)),
                ("start", models.IntegerField(default=0)),
                ("words", models.IntegerField(default=0)),
                (
                    "text",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="documents",
                        to="store.text",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.TextField()),
                ("size", models.BigIntegerField()),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="uploads", to="store.job"
                    ),
                ),
            ],
            options={
                "ordering": ["name", "pk"],
            },
        ),
        migrations.CreateModel(
            name="UploadPart",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("data", models.BinaryField()),
                (
                    "upload",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="parts", to="store.upload"
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="job",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "running")), fields=("name",), name="store_job_one_a_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="document",
            constraint=models.UniqueConstraint(fields=("text", "number"), name="store_document_number"),
        ),
    ]
