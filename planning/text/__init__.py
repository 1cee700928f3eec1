"""Text on its way in and out: decoding files, wording figures and hiding passwords."""
