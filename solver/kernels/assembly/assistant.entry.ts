// Runs on the memory of another thread's bounds kernel: see team.ts. It must neither initialise nor use
// static data, since that kernel's lies at the same addresses.
import { addTermPart } from './bounds/costs';
import { probePart } from './bounds/probing';
import { chargePart, measurePart } from './bounds/regions';
import { adoptShape } from './bounds/shape';
import { advancePart, reflectPart, rescalePart, scaleCostsPart } from './bounds/splitting';
import { takeOwnSquare } from './bounds/square';
import { ascendPart, boundRowsPart } from './bounds/tensor';
import { differencePart, widenPart } from './linalg/cholesky';
import { clearPart } from './linalg/clear';
import { bisectPart, panelsPart } from './linalg/eigen';
import { subtractBothWaysPart, sumByLinePart } from './linalg/face-projection';
import { gramPart } from './linalg/gram';
import { sweepPart } from './linalg/householder';
import { multiplyPart } from './linalg/product';
import { mirrorPart } from './linalg/symmetric';
import { beginPart, endPart, Job, jobOnBoard, partOf, partsOf } from './team';

export { reflectPanel } from './linalg/householder';
export { isHelpWanted, leaveSeat, takeSeat } from './team';

function doPart(job: Job, part: i32, parts: i32): void {
  if (job == Job.Sweep) sweepPart(part, parts);
  else if (job == Job.Bisect) bisectPart(part, parts);
  else if (job == Job.Panels) panelsPart(part);
  else if (job == Job.Multiply) multiplyPart(part, parts);
  else if (job == Job.SubtractBothWays) subtractBothWaysPart(part, parts);
  else if (job == Job.Mirror) mirrorPart(part, parts);
  else if (job == Job.Gram) gramPart(part);
  else if (job == Job.Clear) clearPart(part, parts);
  else if (job == Job.SumByLine) sumByLinePart(part, parts);
  else if (job == Job.Difference) differencePart(part, parts);
  else if (job == Job.Widen) widenPart(part, parts);
  else doLiftedPart(job, part, parts);
}

function doLiftedPart(job: Job, part: i32, parts: i32): void {
  adoptShape();
  if (job == Job.AddTerm) addTermPart(part, parts);
  else if (job == Job.Reflect) reflectPart(part, parts);
  else if (job == Job.Advance) advancePart(part, parts);
  else if (job == Job.ScaleCosts) scaleCostsPart(part, parts);
  else if (job == Job.Rescale) rescalePart(part, parts);
  else if (job == Job.Measure) measurePart(part);
  else if (job == Job.Charge) chargePart(part);
  else doSquaresPart(job, part);
}

function doSquaresPart(job: Job, part: i32): void {
  takeOwnSquare(part);
  if (job == Job.BoundRows) boundRowsPart();
  else if (job == Job.Ascend) ascendPart();
  else if (job == Job.Probe) probePart();
  else unreachable();
}

/** Does parts until there is a pause, or a large one has been done. Returns how many. */
export function assist(seat: i32): i32 {
  let done = 0;
  for (let job = Job.Sweep; job == Job.Sweep && done < 256 && beginPart(seat); done++) {
    job = jobOnBoard();
    doPart(job, partOf(seat), partsOf(seat));
    endPart(seat);
  }
  return done;
}
