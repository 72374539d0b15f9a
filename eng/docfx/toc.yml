- name: Manual
  href: ../../README.md
- name: Where to start
  href: ../../docs/api.md
- name: All types
  href: ../../artifacts/api-metadata/
- name: Changelog
  href: ../../CHANGELOG.md
