"""One query tree and its evaluator. Patterns, CQL, rules and filters are notations for it."""
