"""The answers of a survey as the rules read them: stored, built, doubted, lapsed, or left without a place."""
