# What a container starts with. The log has the address at which you make the first admin.
access: { read: users, write: users }
