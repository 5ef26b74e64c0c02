"""The compiled search behind the monitor. docs/monitor.md describes the method."""
