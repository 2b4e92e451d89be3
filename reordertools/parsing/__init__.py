"""Dependency trees from Stanza, with checkpoints so that a long parse resumes."""
