"""The empty parents of each text's and each net's bulk tables."""

from django.db import migrations

TABLES = """
CREATE TABLE store_grams (
    text_id bigint NOT NULL,
    id integer NOT NULL,
    frequency integer NOT NULL,
    content boolean NOT NULL,
    level text NOT NULL,
    spelling text NOT NULL,
    class text NOT NULL,
    key text NOT NULL,
    text text NOT NULL
);
CREATE TABLE store_types (
    text_id bigint NOT NULL,
    id integer NOT NULL,
    form integer NOT NULL,
    lexeme integer NOT NULL,
    tag integer NOT NULL,
    class integer NOT NULL,
    frequency integer NOT NULL,
    glued boolean NOT NULL,
    word text NOT NULL
);
CREATE TABLE store_tokens (
    text_id bigint NOT NULL,
    start integer NOT NULL,
    types bytea NOT NULL,
    arcs bytea NOT NULL
);
CREATE TABLE store_collocations (
    text_id bigint NOT NULL,
    head integer NOT NULL,
    relation integer NOT NULL,
    dependents integer[] NOT NULL,
    frequency integer[] NOT NULL
);
CREATE TABLE store_anchors (
    net_id bigint NOT NULL,
    anchor integer NOT NULL,
    first integer NOT NULL,
    size integer NOT NULL
);
CREATE TABLE store_patterns (
    net_id bigint NOT NULL,
    anchor integer NOT NULL,
    skip integer NOT NULL,
    size integer NOT NULL,
    grams integer[] NOT NULL,
    frequency integer[] NOT NULL,
    documents integer[] NOT NULL,
    mi real[] NOT NULL,
    vertical integer[] NOT NULL,
    horizontal integer[] NOT NULL,
    readings bytea NOT NULL
);
CREATE TABLE store_links (
    net_id bigint NOT NULL,
    relation integer NOT NULL,
    block integer NOT NULL,
    sources bytea NOT NULL,
    targets integer[] NOT NULL
);
-- Postgres's own compression is slow. It pays only for `grams`, whose columns have long runs.
ALTER TABLE store_tokens ALTER types SET STORAGE EXTERNAL, ALTER arcs SET STORAGE EXTERNAL;
ALTER TABLE store_patterns
    ALTER frequency SET STORAGE EXTERNAL, ALTER documents SET STORAGE EXTERNAL,
    ALTER mi SET STORAGE EXTERNAL, ALTER vertical SET STORAGE EXTERNAL, ALTER horizontal SET STORAGE EXTERNAL,
    ALTER readings SET STORAGE EXTERNAL;
ALTER TABLE store_links ALTER sources SET STORAGE EXTERNAL, ALTER targets SET STORAGE EXTERNAL;
"""


class Migration(migrations.Migration):
    dependencies = [("store", "0001_initial")]
    operations = [
        migrations.RunSQL(
            TABLES,
            "DROP TABLE store_grams, store_types, store_tokens, store_collocations, "
            "store_anchors, store_patterns, store_links CASCADE",
        )
    ]
