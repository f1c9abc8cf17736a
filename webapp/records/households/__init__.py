"""What a county's programme records beside the appraisal. None of it reaches a verdict."""
