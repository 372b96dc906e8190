"""The net itself: grams, the token index, mining, linking and ranking. No Django here."""
