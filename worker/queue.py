"""The Celery app. A message holds a job's id and nothing else; the job record is the truth."""

import ssl

from celery import Celery
from kombu.exceptions import OperationalError

from schemas.limits import MAX_TIME_LIMIT
from worker.jobs.store import BROKER_KEY_PREFIX

SOLVE_TASK = "dlbp.solve"
QueueError = OperationalError


def celery_app(redis_url: str) -> Celery:
    app = Celery("dlbp", broker=redis_url.replace("unix://", "redis+socket://", 1), set_as_current=False)
    app.conf.update(
        task_serializer="json",
        accept_content=["json"],
        task_ignore_result=True,
        task_default_queue="jobs",
        task_publish_retry=False,
        # Together, these keep a busy worker from holding a job that an idle one could take.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_use_ssl={"ssl_cert_reqs": ssl.CERT_REQUIRED} if redis_url.startswith("rediss:") else False,
        broker_transport_options={
            "global_keyprefix": BROKER_KEY_PREFIX,
            "visibility_timeout": MAX_TIME_LIMIT + 600,
            "socket_connect_timeout": 2,
        },
    )
    return app


def enqueue(app: Celery, job_id: str) -> None:
    app.send_task(SOLVE_TASK, args=[job_id])
