"""/metrics, for Prometheus. Every figure is kept in the store, so any API process reports them all."""

from collections.abc import Iterator
from itertools import accumulate

from flask import Response
from flask_smorest import Blueprint
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, Metric, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

from schemas.results.job import JobStatus
from service.api.backend import backend
from service.api.errors import GUARDED, STORE_DOWN, documented
from worker.jobs.durability import RISKS
from worker.jobs.outbox import Delivery

blueprint = Blueprint("Metrics", __name__, description="For Prometheus.")

_RETRY_CAUSES = ("solver_crashed", "out_of_memory", "worker_lost", "handed_back")


class _StoreCollector(Collector):
    def collect(self) -> Iterator[Metric]:
        fleet = backend().fleet
        census = fleet.census()
        yield GaugeMetricFamily("dlbp_queue_depth", "Jobs waiting for a worker.", census.queued)
        yield GaugeMetricFamily(
            "dlbp_oldest_wait_seconds", "How long the oldest of them has waited.", census.oldest_wait_seconds
        )
        yield GaugeMetricFamily("dlbp_jobs_running", "Jobs that a worker holds.", census.running)
        yield GaugeMetricFamily("dlbp_workers", "Workers that are alive.", fleet.live_workers())
        yield GaugeMetricFamily("dlbp_callbacks_pending", "Callbacks still to deliver.", census.callbacks_pending)
        risks, found = (
            GaugeMetricFamily("dlbp_store_risk", "1 if the store could lose jobs.", labels=["risk"]),
            fleet.risks(),
        )
        for risk in RISKS:
            risks.add_metric([risk], risk in found)
        yield risks
        yield CounterMetricFamily("dlbp_jobs_submitted", "Jobs accepted.", census.counts.get("submitted", 0))
        yield CounterMetricFamily(
            "dlbp_false_proofs", "Jobs in which a checked plan beat a bound.", census.counts.get("false_proofs", 0)
        )
        for name, about, kind, label, values in (
            ("dlbp_jobs_finished", "Jobs ended.", "finished", "status", [each for each in JobStatus if each.is_final]),
            ("dlbp_job_retries", "Jobs put back in the queue.", "retries", "cause", _RETRY_CAUSES),
            ("dlbp_callbacks", "Attempts to deliver a callback.", "callbacks", "outcome", list(Delivery)),
        ):
            counter = CounterMetricFamily(name, about, labels=[label])
            for value in values:
                counter.add_metric([value], census.counts.get(f"{kind}:{value}", 0))
            yield counter
        yield _histogram("dlbp_job_wait_seconds", "Time in the queue before each attempt.", "wait", census.counts)
        yield _histogram("dlbp_job_duration_seconds", "From a job's first start to its end.", "run", census.counts)


def _histogram(name: str, about: str, kind: str, counts: dict[str, float]) -> Metric:
    own = {"inf": 0.0} | {key.partition(":")[2]: count for key, count in counts.items() if key.startswith(f"{kind}:")}
    total = own.pop("sum", 0)
    edges = sorted(own, key=float)
    return HistogramMetricFamily(
        name, about, list(zip(map(floatToGoString, edges), accumulate(map(own.__getitem__, edges)), strict=True)), total
    )


@blueprint.route("/metrics")
@blueprint.doc(operationId="getMetrics", responses=documented(**GUARDED, **STORE_DOWN))
@blueprint.response(200, {"type": "string"}, content_type="text/plain", description="In Prometheus's text format.")
def metrics() -> Response:
    """Read the service's figures"""
    return Response(generate_latest(_StoreCollector()), content_type=CONTENT_TYPE_PLAIN_0_0_4)
