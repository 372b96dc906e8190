"""How much input the readers take. Each limit lies far above real use; docs/formats.md lists them."""

LINE_CHARACTERS = 50_000_000
TAGGED_LINE_CHARACTERS = 100_000
TOKEN_CHARACTERS = 500
SENTENCE_TOKENS = 20_000

# A longer document is read in parts, so that memory stays bounded.
DOCUMENT_CHARACTERS = 20_000_000
DOCUMENT_TOKENS = 500_000

JSON_DEPTH = 100
JSON_STRUCTURE_CHARACTERS = 5_000_000

METADATA_FIELDS = 100
METADATA_NAME_CHARACTERS = 100
METADATA_VALUE_CHARACTERS = 500

# A compressed file is refused once it has passed both.
EXPANSION_RATIO = 200
EXPANSION_BYTES = 20_000_000

LISTED_BAD_LINES = 20
BAD_LINES_IN_A_ROW = 1_000
