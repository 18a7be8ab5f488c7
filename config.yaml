# Settings of the wiki. Every one is optional; those shown here are the defaults.
# docs/settings.md explains them all. Relative paths start from this file's folder.

# The name at the top of every page.
title: My wiki

# The wiki's git repository. A missing or empty folder becomes a new wiki.
repo: repo

# Where the server listens. Port 0 picks a free one.
host: 127.0.0.1
port: 3000

# The path that the wiki answers under, such as /docs.
basePath: /

# The page shown at /. If there is none of this name: Home, README, index, Front Page, or the list of pages.
startPage: StartPage

# The markup of new pages: pwp or md. Unset, the editor follows the pages nearby.
# defaultFormat: md

# Whether pages with several headings get a contents list.
toc: true

# HTML tags that PWP pages may use, such as [kbd, small].
allowedTags: []

# Texts that pages insert with {{Name}}.
variables:
  # Sales: Bob Smith

# Other sites, linked with [{name|Page}]. The name `file` is built in, and means the uploads.
interwiki:
  # wp: https://en.wikipedia.org/wiki/

# Who may read (anyone, users) and who may write (anyone, users, nobody).
# With write unset it is the same as read, and an open wiki listens only on loopback.
access:
  # Rights by page or folder. See docs/team.md, also for single sign-on.
  # rules:
  #   - { path: HR, read: ['@hr'] }
  # write: users
  read: anyone

# The accounts that `pwp user` keeps. It must be outside the wiki's folder.
usersFile: users.yaml

# Whether git may clone and push. Unset, it may, unless the wiki is one folder of a repository.
# allowClone: true

# The encoding of pages that are not Unicode.
legacyEncoding: windows-1252

# The names that the wiki is reached by, besides localhost. See docs/deploy.md.
hosts: []

# Another git repository to keep in step with, such as one on GitHub or Gitea. See docs/git.md.
remote:
  # url: git@example.com:team/wiki.git
  intervalSeconds: 60
  # Whether a change is answered only once the remote has it. See docs/servers.md.
  writeThrough: false

# Where news goes, besides each user's inbox. See docs/together.md.
# mail: { url: 'smtp://localhost', from: wiki@example.com }
webhooks: []

# The largest page, upload and push.
limits:
  pageKiB: 2048
  uploadMiB: 100
  pushMiB: 1024
