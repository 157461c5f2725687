# yaml-language-server: $schema=../docs/design.schema.json
# Case 1 of Karrenbauer and Oulasvirta (UIST 2014): 26 letters on a phone, typed with one finger.
# The paper counted mobile email and SMS. This takes the bundled English, so its speeds differ.
version: 1
name: English phone keyboard
board: phone
corpus: english
chars: abcdefghijklmnopqrstuvwxyz
model: { name: fitts, a: 0, b: 204, c: 127 }
