"""What a drawing specifies and a survey of a standing house cannot see: footings, bars, ties and joinery."""
