/* A lift that can be called, and whose door may stay shut for ever. */
bool called, open;

active proctype lift() {
  do
  :: !called -> called = true
  :: called -> open = true; called = false; open = false
  :: called -> open = false
  od
}

ltl served { [] (called -> <> open) }
