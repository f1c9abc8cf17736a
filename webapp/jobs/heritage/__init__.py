"""Surveying a heritage building: its screens, drawings, attachments and spreadsheets."""
