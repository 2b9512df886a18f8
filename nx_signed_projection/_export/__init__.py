"""Files for Gephi and for spreadsheets."""
