"""A house drawn back from its answers, as SVG that needs no style sheet."""
