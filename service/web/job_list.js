// The list of jobs, with their figures. Jobs are searched, compared and deleted here.

import { call, get } from "./api.js";
import { addToComparison, forgetJob, isCompared, removeFromComparison } from "./compare.js";
import { answerTo, byId, el, fill, headingWithUnit, table } from "./dom.js";
import { guarded } from "./problems.js";
import { proofInWords } from "./result.js";

const PAGE = 25;
const FIGURES = ["profit", "stations", "cycle_time", "recycled"];
const ANALYSES = { what_if: "what if", frontier: "trade-offs", priority_orders: "ranked goals" };
const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
let listed = { jobs: [], next: null };
let turn = 0; // of the latest search, so that a slow earlier answer does not replace it
let onDeleted = null;

export const titleOf = (job) => job.name || `Job ${job.id.slice(0, 8)}`;

export function connectJobList(deleted) {
  onDeleted = deleted;
}

export async function listJobs(goesOn = false) {
  const query = new URLSearchParams({ view: "summary", limit: PAGE, search: byId("job-search").value.trim(), ...(goesOn && { cursor: listed.next }) });
  const mine = ++turn;
  const { jobs, next } = await get(`jobs?${query}`);
  if (mine !== turn) return;
  listed = { jobs: [...(goesOn ? listed.jobs : []), ...jobs], next };
  draw();
}

function draw() {
  const headings = ["Compare", "Job", "Started", "Outcome", ...FIGURES.map((name) => headingWithUnit(name)), "Delete"];
  const none = el("p", { className: "quiet" }, byId("job-search").value ? "No job has this in its name." : "There are no jobs yet.");
  fill(byId("job-list"), listed.jobs.length ? table("Your jobs", headings, listed.jobs.map(rowOf)) : none);
  byId("more-jobs").hidden = !listed.next;
}

function rowOf(job) {
  const [title, path] = [titleOf(job), `jobs/${job.id}/request`];
  const compare = el("input", { type: "checkbox", ariaLabel: `Compare ${title}`, checked: isCompared(path), disabled: !job.result });
  compare.onchange = guarded("The job cannot be compared", async () => {
    if (!compare.checked) return removeFromComparison(path);
    await addToComparison(path, `${title}, ${WHEN.format(new Date(job.created_at))}`, (await get(`jobs/${job.id}`)).result);
  });
  const remove = el("button", { className: "link", ariaLabel: `Delete ${title}`, onclick: guarded("The job was not deleted", () => deleteJob(job)) }, "Delete");
  const outcome = job.status === "succeeded" ? proofInWords(job.result) : { cancelled: "stopped early", queued: "waiting", running: "solving" }[job.status] ?? job.status;
  const analysis = ANALYSES[job.result?.analysis];
  const name = el("span", {}, el("a", { href: `#${job.id}` }, title), analysis && ` (${analysis})`);
  return [compare, name, WHEN.format(new Date(job.created_at)), outcome, ...FIGURES.map((name) => job.result?.metrics?.[name]), remove];
}

async function deleteJob(job) {
  byId("delete-name").textContent = titleOf(job);
  if ((await answerTo(byId("delete-dialog"))) !== "delete") return;
  await call(`jobs/${job.id}`, { method: "DELETE" });
  forgetJob(job.id);
  onDeleted(job.id);
  await listJobs();
  byId("job-search").focus();
}

byId("job-search").oninput = guarded("The jobs cannot be listed", () => listJobs());
byId("more-jobs").onclick = guarded("The jobs cannot be listed", () => listJobs(true));
