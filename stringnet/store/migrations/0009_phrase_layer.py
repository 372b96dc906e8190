"""Noun phrases and named relations of texts, phrasal patterns of nets, and their views."""

from django.db import migrations, models

FIRST_RELATIONS = [
    *("verb-object", "subject-verb", "adjective-noun", "noun-noun"),
    *("adverb-verb", "adverb-adjective", "verb-particle", "word-preposition"),
]
COLLOCATIONS = """
CREATE OR REPLACE VIEW stringnet_collocations AS
SELECT c.name::text AS corpus, {relation} AS relation, h.key AS head, d.key AS dependent, p.frequency
FROM store_corpus c
JOIN store_net n ON n.id = c.net_id
JOIN store_text t ON t.id = n.text_id
JOIN store_collocations r ON r.text_id = n.text_id
JOIN store_grams h ON h.text_id = n.text_id AND h.id = r.head
CROSS JOIN LATERAL unnest(r.dependents, r.frequency) p(dependent, frequency)
JOIN store_grams d ON d.text_id = n.text_id AND d.id = p.dependent;
"""
LINKS = """
CREATE OR REPLACE VIEW {view} AS
SELECT c.name::text AS corpus, l.block * 128 + get_byte(s.sources, t.place::integer - 1) AS id,
       (ARRAY['parent', 'child', 'contraction', 'expansion'])[l.relation % 4 + 1] AS relation, t.target
FROM store_corpus c
JOIN store_links l ON l.net_id = c.net_id AND {condition}
CROSS JOIN LATERAL (SELECT l.sources || ''::bytea AS sources OFFSET 0) s
CROSS JOIN LATERAL unnest(l.targets) WITH ORDINALITY t(target, place);
"""
PHRASAL = 2**30  # added to an anchor. No gram has such a number, so the older views pass over these rows.
# The gram of a noun phrase is the only one without a row in `store_grams`.
PHRASE = """coalesce(
    (SELECT '[noun-phrase]' FROM store_grams WHERE text_id = n.text_id AND key = '[np]' LIMIT 1), '[np]'
)"""
GRAMS = ", ".join(f"g{slot}" for slot in range(1, 9))


def joined(names: str) -> str:
    slots = (
        f"CASE WHEN {gram} > 0 THEN coalesce(d.{names} ->> {gram}::text, d.phrase) END" for gram in GRAMS.split(", ")
    )
    return f"concat_ws(' ', {', '.join(slots)})"


PATTERNS = rf"""
CREATE VIEW stringnet_phrasal_patterns AS
SELECT c.name::text AS corpus, a.first + b.skip + p.place::integer - 1 AS id, w.key AS anchor,
       {joined("keys")} AS key, {joined("texts")} AS text, cardinality(array_remove(ARRAY[{GRAMS}], 0)) AS length,
       p.frequency, p.documents, p.mi,
       p.vertical::float8 / p.frequency AS vertical_share, p.horizontal::float8 / p.frequency AS horizontal_share
FROM store_corpus c
JOIN store_net n ON n.id = c.net_id
JOIN store_anchors a ON a.net_id = n.id AND a.anchor >= {PHRASAL}
JOIN store_grams w ON w.text_id = n.text_id AND w.id = a.anchor - {PHRASAL} AND a.anchor = w.id + {PHRASAL}
CROSS JOIN LATERAL (SELECT * FROM store_patterns WHERE net_id = n.id AND anchor = a.anchor OFFSET 0) b
CROSS JOIN LATERAL (
    SELECT jsonb_object_agg(id, key) AS keys, jsonb_object_agg(id, text) AS texts, {PHRASE} AS phrase
    FROM store_grams WHERE text_id = n.text_id AND id = ANY (ARRAY(SELECT DISTINCT unnest(b.grams)))
) d
CROSS JOIN LATERAL unnest(
    b.grams[1:1], b.grams[2:2], b.grams[3:3], b.grams[4:4], b.grams[5:5], b.grams[6:6], b.grams[7:7], b.grams[8:8],
    b.frequency, b.documents, b.mi, b.vertical, b.horizontal
) WITH ORDINALITY p({GRAMS}, frequency, documents, mi, vertical, horizontal, place);

CREATE FUNCTION stringnet_phrasal_pattern(corpus text, id integer) RETURNS SETOF stringnet_phrasal_patterns
LANGUAGE sql STABLE ROWS 1 AS $$
    SELECT $1, $2, w.key, g.key, g.text, g.length, b.frequency[k], b.documents[k], b.mi[k],
           b.vertical[k]::float8 / b.frequency[k], b.horizontal[k]::float8 / b.frequency[k]
    FROM store_corpus c
    JOIN store_net n ON n.id = c.net_id
    CROSS JOIN LATERAL (SELECT * FROM store_anchors WHERE net_id = n.id AND first <= $2 ORDER BY first DESC LIMIT 1) a
    CROSS JOIN LATERAL (SELECT key FROM store_grams WHERE text_id = n.text_id AND id = a.anchor - {PHRASAL} LIMIT 1) w
    CROSS JOIN LATERAL (
        SELECT *, ($2 - a.first) % 512 + 1 AS k FROM store_patterns
        WHERE net_id = n.id AND anchor = a.anchor AND skip = ($2 - a.first) / 512 * 512 LIMIT 1
    ) b
    CROSS JOIN LATERAL (
        SELECT string_agg(coalesce(x.key, {PHRASE}), ' ' ORDER BY slot) AS key,
               string_agg(coalesce(x.text, {PHRASE}), ' ' ORDER BY slot) AS text, count(*)::integer AS length
        FROM unnest(b.grams[1:8][k:k]) WITH ORDINALITY s(gram, slot)
        LEFT JOIN LATERAL (
            SELECT key, text FROM store_grams WHERE text_id = n.text_id AND id = s.gram LIMIT 1
        ) x ON true
        WHERE s.gram > 0
    ) g
    WHERE c.name = $1 AND $2 < a.first + a.size
$$;

-- Its anchor is one of its grams, and an anchor has few phrasal patterns.
CREATE FUNCTION stringnet_phrasal_pattern(corpus text, key text) RETURNS SETOF stringnet_phrasal_patterns
LANGUAGE sql STABLE ROWS 1 AS $$
    SELECT p.* FROM regexp_matches($2, '(?:\\.|[^ \\])+', 'g') m(gram)
    CROSS JOIN LATERAL (
        SELECT * FROM stringnet_phrasal_patterns WHERE corpus = $1 AND anchor = m.gram[1] AND key = $2 LIMIT 1
    ) p
    WHERE $2 ~ '\[(np|noun-phrase)\]' LIMIT 1
$$;

CREATE FUNCTION stringnet_phrasal_linked(corpus text, key text)
RETURNS TABLE (relation text, id integer, key text, text text, frequency integer, documents integer, mi real)
LANGUAGE sql STABLE AS $$
    SELECT (ARRAY['parent', 'child', 'contraction', 'expansion'])[l.relation - 3],
           t.id, t.key, t.text, t.frequency, t.documents, t.mi
    FROM (SELECT * FROM stringnet_pattern($1, $2) UNION ALL SELECT * FROM stringnet_phrasal_pattern($1, $2) LIMIT 1) p
    JOIN store_corpus c ON c.name = $1
    CROSS JOIN LATERAL (
        SELECT relation, target FROM store_links, unnest(targets) WITH ORDINALITY u(target, place)
        WHERE net_id = c.net_id AND block = p.id / 128 AND relation >= 4
          AND get_byte(sources, place::integer - 1) = p.id % 128
        OFFSET 0
    ) l
    CROSS JOIN LATERAL (
        SELECT * FROM stringnet_pattern($1, l.target) UNION ALL SELECT * FROM stringnet_phrasal_pattern($1, l.target)
    ) t
$$;
"""
VIEWS = [
    COLLOCATIONS.format(relation="t.relation_names ->> (r.relation - 1)"),
    LINKS.format(view="stringnet_links", condition="l.relation < 4"),
    LINKS.format(view="stringnet_phrasal_links", condition="l.relation >= 4"),
    PATTERNS,
]
OLD_VIEWS = [
    COLLOCATIONS.format(relation=f"(ARRAY{FIRST_RELATIONS})[r.relation]"),
    "DROP FUNCTION stringnet_phrasal_linked",
    "DROP VIEW stringnet_phrasal_patterns, stringnet_phrasal_links CASCADE",
]
KINDS = [("build", "Build"), ("add", "Add"), ("prune", "Prune"), ("upgrade", "Upgrade")]


class Migration(migrations.Migration):
    dependencies = [("store", "0008_content_of_types")]
    operations = [
        migrations.AlterField("taggedcorpus", "format_version", models.PositiveSmallIntegerField(default=2)),
        migrations.AddField("taggedcorpus", "noun_phrases", models.BigIntegerField(default=0)),
        migrations.AddField("taggedcorpus", "relation_names", models.JSONField(default=FIRST_RELATIONS), False),
        migrations.AlterField("taggedcorpus", "relation_names", models.JSONField(default=list)),
        migrations.AlterField("net", "format_version", models.PositiveSmallIntegerField(default=2)),
        migrations.AddField("net", "phrasal", models.BooleanField(default=False)),
        migrations.AddField("net", "phrasal_patterns", models.BigIntegerField(default=0)),
        migrations.AddField("net", "phrasal_links", models.BigIntegerField(default=0)),
        migrations.AlterField("job", "kind", models.TextField(choices=KINDS, default="build")),
        migrations.RunSQL([(view, None) for view in VIEWS], [*OLD_VIEWS]),
    ]
