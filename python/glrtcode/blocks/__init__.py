"""GNU Radio wrappers around the engines. Nothing else imports gr or pmt."""
