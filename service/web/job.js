// The open job: watching it, stopping it, and choosing among its lines.

import { download, get, post } from "./api.js";
import { checkedByHand, showBoard, stationsByHand } from "./board.js";
import { addToComparison } from "./compare.js";
import { byId, heading, number } from "./dom.js";
import { titleOf } from "./job_list.js";
import { guarded } from "./problems.js";
import { lineOf, planQuery, showResult, verdict } from "./result.js";

const MOST_TASKS_DRAWN_AT_ONCE = 60;
const LOOK_SECONDS = 0.5;
const PASSING_STATUSES = [0, 502, 503, 504];
let open = null;
let linesByHand = 0; // that have been added to the comparison

const isRunning = (job) => ["queued", "running"].includes(job.status);
const requestPath = ({ job, chosen }) => `jobs/${job.id}/request${planQuery(job.result, chosen)}`;

export const openJobId = () => open?.job.id;
export const shownStations = () => stationsByHand() ?? lineOf(open.job.result, open.chosen).stations;

export function closeJob() {
  open = null;
  byId("result-tab").disabled = true;
}

/** Follows the job until it ends, or another is opened. It outlives a restart of the service, and so does this. */
export async function watchJob(job, request) {
  const mine = (open = { job, chosen: null, seconds: request.options?.time_limit ?? 60 });
  byId("result-tab").disabled = false;
  byId("precedence").open = request.instance.tasks.length <= MOST_TASKS_DRAWN_AT_ONCE;
  show();
  byId("job-title").focus();
  while (open === mine && isRunning(mine.job)) {
    try {
      const newer = await get(`jobs/${job.id}?wait=${LOOK_SECONDS}`);
      if (isRunning(mine.job)) update(mine, newer);
      if (open === mine) show();
    } catch (problem) {
      if (!PASSING_STATUSES.includes(problem.status)) throw problem;
      if (open === mine) byId("stage").textContent = `${problem.message} Trying again…`;
      await new Promise((resolve) => setTimeout(resolve, 2000));
    }
  }
}

/** A frontier's plans are numbered anew as it grows. The choice follows its plan, and ends if that is beaten. */
function update(watched, job) {
  const plan = watched.job.result?.plans?.[watched.chosen - 1];
  const isSame = (other) => JSON.stringify(other.metrics) === JSON.stringify(plan.metrics);
  if (plan) watched.chosen = (job.result.plans ?? []).findIndex(isSame) + 1 || null;
  watched.job = job;
}

function statusOf({ status, result }) {
  if (status === "queued") return "Waiting for a worker…";
  if (status === "running") return result?.stations ? "Solving. This is the best so far." : "Solving…";
  const outcome = result && `${verdict(result)}, after ${number(Math.round(100 * result.solve_seconds) / 100)} s.`;
  return [{ cancelled: "Stopped early.", failed: "The job failed." }[status], outcome].filter(Boolean).join(" ");
}

function show() {
  const { job, chosen, seconds } = open;
  byId("job-title").textContent = titleOf(job);
  if (byId("status").textContent !== statusOf(job)) byId("status").textContent = statusOf(job);
  byId("status").dataset.proven = job.result?.status === "optimal" && !isRunning(job);
  if (!isRunning(job) && document.activeElement === byId("stop")) byId("job-title").focus();
  byId("running").hidden = !isRunning(job);
  byId("downloads").hidden = !job.result;
  const elapsed = job.progress?.elapsed_seconds ?? 0;
  byId("running").querySelector("progress").value = elapsed / seconds;
  byId("stage").textContent = job.progress ? `${Math.round(elapsed)} of ${number(seconds)} s · ${heading(job.progress.stage)}` : "";
  showResult(job, chosen, isRunning(job));
  const line = lineOf(job.result, chosen);
  showBoard(requestPath(open), !isRunning(job) && line?.stations ? line : null);
  byId("add-to-comparison").hidden = !line || isRunning(job);
}

byId("add-to-comparison").onclick = guarded("The line cannot be compared", () => {
  const { job, chosen } = open;
  const [line, byHand] = [lineOf(job.result, chosen), checkedByHand()];
  if (byHand) return addToComparison(`${requestPath(open)}#${++linesByHand}`, `${titleOf(job)}: moved by hand (${linesByHand})`, byHand);
  const which = line === job.result ? "" : `: ${line.name ?? line.order?.map(heading).join(" › ") ?? `plan ${chosen}`}`;
  return addToComparison(requestPath(open), `${titleOf(job)}${which}`, line);
});

byId("stop").onclick = guarded("The job could not be stopped", async () => {
  const mine = open;
  update(mine, await post(`jobs/${mine.job.id}/cancel`));
  if (open === mine) show();
});

byId("analysis").onclick = ({ target }) => {
  const choice = target.closest("[data-plan]");
  if (!choice) return;
  open.chosen = Number(choice.dataset.plan);
  show();
  byId("figures").scrollIntoView({ block: "nearest" });
};

for (const button of byId("downloads").querySelectorAll("[value]")) {
  button.onclick = guarded("The file could not be made", async () => {
    button.ariaBusy = "true";
    const path = `jobs/${open.job.id}/${button.value}${planQuery(open.job.result, open.chosen)}`;
    await download(path).finally(() => (button.ariaBusy = "false"));
  });
}
