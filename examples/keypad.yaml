# yaml-language-server: $schema=../docs/design.schema.json
# A reduced grid, as on old phones: nine keys of up to three letters, and a dictionary to tell them apart.
version: 1
name: Nine-key pad
board:
  name: keypad
  touch: true
  rows: [{ keys: 3 }, { keys: 3 }, { keys: 3 }]
  keys: [{ name: space, x: 0, y: 3, width: 3 }]
corpus: english
model: fitts

# Each 1% of words that the dictionary would get wrong counts as much as 10 ms per keystroke.
sharedKeys: { perKey: 3, weight: 1000 }
