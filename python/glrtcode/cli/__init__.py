"""The glrtcode command, one file a subcommand."""
