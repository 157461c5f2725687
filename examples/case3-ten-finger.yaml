# yaml-language-server: $schema=../docs/design.schema.json
# Case 3 of Karrenbauer and Oulasvirta (UIST 2014): ten fingers on a standard keyboard.
# The corpus is the bundled English, and docs/models.md says where this Hiraga model differs from the paper's.
version: 1
name: Ten-finger keyboard
board: ansi
corpus: english
chars: 'abcdefghijklmnopqrstuvwxyz-,?!:;.'
model: hiraga

# Qwerty and Dvorak have no key of their own for ? ! and :, so these versions put them on spare keys.
baselines:
  qwerty:
    - 'q w e r t y u i o p - !'
    - 'a s d f g h j k l ; :'
    - 'z x c v b n m , . ?'
  dvorak:
    - ': , . p y f g c r l ? !'
    - 'a o e u i d h t n s -'
    - '; q j k x b m w v z'
