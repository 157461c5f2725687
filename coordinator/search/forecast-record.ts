/** The forecasts are taken as they are, as if so many tasks had borne them out. */
const PRIOR_TASKS = 6;
/** What a task still counts for after each later one. */
const MEMORY = 15 / 16;
/** Many children with a forecast near their parent's say more of that limit than of the tree. */
const MOST_HANDED_ON = 2;

/** Learns by what factor a searcher's forecasts are off: a task's work and its children should add up to its own. */
export class ForecastRecord {
  private tasks = 0;
  private ratios = 0;

  get correction(): number {
    return (PRIOR_TASKS + this.ratios) / (PRIOR_TASKS + this.tasks);
  }

  observe(forecast: number, work: number, forecastOfChildren: number): void {
    this.tasks = MEMORY * this.tasks + 1;
    this.ratios =
      MEMORY * this.ratios + work / forecast + Math.min(MOST_HANDED_ON, forecastOfChildren / forecast);
  }
}
