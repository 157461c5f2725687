// What an idle thread runs, in a second instance of the bounds kernel on another thread's memory: see team.ts.
// Making that instance writes the static data again, so whatever is not zero there must never change.
import { adoptShape } from './bounds/shape';
import { takeOwnSquare } from './bounds/square';
import { beginPart, doPartOnBoard, endPart } from './team';

/** Does a part if one comes soon. Returns whether it did. */
export function assist(seat: i32, isPatient: bool): bool {
  if (!beginPart(seat, isPatient)) return false;
  adoptShape();
  takeOwnSquare(seat);
  doPartOnBoard(seat);
  endPart(seat);
  return true;
}
