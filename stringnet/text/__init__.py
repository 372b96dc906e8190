"""From files to tagged sentences. No Django here."""
