# yaml-language-server: $schema=../docs/design.schema.json
# A split, column-staggered board with the measures that layout designers use, and some rules.
# To see what a rule costs: keybound price examples/split-ergonomic.yaml --rule vowels --time-limit 2m
version: 1
name: Split ergonomic keyboard
board: split
corpus: english
chars: "abcdefghijklmnopqrstuvwxyz,.';"
model:
  name: ergonomic
  sameFingerBigrams: 12
  fingers: { little: 0.9 }

# Undo, cut, copy and paste stay where they are.
pins:
  zxcv: qwerty

rules:
  - { name: vowels, chars: aeiou, in: right }
  - { name: punctuation, chars: ',.;', notIn: home }
  - { name: comma, leftOf: ',.' }

baselines:
  qwerty: ['qwert yuiop', 'asdfg hjkl;', "zxcvb nm,.'"]
  colemak: ['qwfpg jluy;', 'arstd hneio', "zxcvb km,.'"]
