# yaml-language-server: $schema=../docs/design.schema.json
# Case 2 of Karrenbauer and Oulasvirta (UIST 2014): 29 hexagonal keys for a stylus.
# The space is placed like any letter. The corpus is the bundled English, not the paper's.
version: 1
name: Hexagonal stylus keyboard
board: hex
corpus: english
chars: 'abcdefghijklmnopqrstuvwxyz .,'
model: fitts
