"""What a finding's card shows of the corpus."""
