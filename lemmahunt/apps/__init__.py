"""The applications that stand on the analyser."""
