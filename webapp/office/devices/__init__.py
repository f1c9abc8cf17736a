"""Phones and laptops: joining, what each may read and write, and the records that are held."""
