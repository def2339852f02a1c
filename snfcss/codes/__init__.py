"""Binary CSS codes, their extensions, and families of codes."""
