// The open job: watching it, stopping it, choosing among its lines, and the list of recent ones.

import { download, get, post } from "./api.js";
import { byId, el, fill, heading, number } from "./dom.js";
import { guarded } from "./problems.js";
import { lineOf, planQuery, showResult, verdict } from "./result.js";

const RECENT_JOBS = 8;
const LOOK_SECONDS = 0.5;
const PASSING_STATUSES = [0, 502, 503, 504];
let open = null;

const isRunning = (job) => ["queued", "running"].includes(job.status);
const titleOf = (job) => job.name || `Job ${job.id.slice(0, 8)}`;

export const shownStations = () => lineOf(open.job.result, open.chosen).stations;

export function closeJob() {
  open = null;
}

/** Follows the job until it ends, or another is opened. It outlives a restart of the service, and so does this. */
export async function watchJob(job, request) {
  const mine = (open = { job, chosen: null, seconds: request.options?.time_limit ?? 60 });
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
  await listRecentJobs();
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
}

export async function listRecentJobs() {
  const { jobs } = await get(`jobs?limit=${RECENT_JOBS}`);
  const when = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
  const items = jobs.map((job) => {
    const kind = job.result?.plans ? "trade-offs" : job.result?.scenarios ? "orders" : "line";
    const state = job.status === "succeeded" ? job.result.status : job.status;
    const link = el("a", { href: `#${job.id}`, ariaCurrent: String(job.id === open?.job.id) }, titleOf(job));
    return el("li", {}, link, el("span", { className: "quiet" }, `${when.format(new Date(job.created_at))} · ${kind} · ${state}`));
  });
  fill(byId("recent"), items.length ? items : el("li", { className: "quiet" }, "None yet."));
}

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

for (const button of byId("downloads").children) {
  button.onclick = guarded("The file could not be made", async () => {
    button.ariaBusy = "true";
    const path = `jobs/${open.job.id}/${button.value}${planQuery(open.job.result, open.chosen)}`;
    await download(path).finally(() => (button.ariaBusy = "false"));
  });
}
