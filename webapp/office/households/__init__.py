"""Households at the office: who may see their particulars, a county's questions, and urgent households."""
