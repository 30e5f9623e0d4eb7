"""The Celery app.

A message only wakes a worker, which then asks the store for the job whose turn it is. So a message
that is lost, late or repeated does no harm, and nothing rests on Celery's redelivery.
"""

import logging
import ssl

from celery import Celery
from kombu.exceptions import OperationalError

from worker.jobs.connection import BROKER_KEY_PREFIX, TIMEOUT_SECONDS, StoreError

log = logging.getLogger(__name__)

SOLVE_TASK = "dlbp.solve"


def celery_app(redis_url: str) -> Celery:
    app = Celery("dlbp", broker=redis_url.replace("unix://", "redis+socket://", 1), set_as_current=False)
    app.conf.update(
        task_serializer="json",
        accept_content=["json"],
        task_ignore_result=True,
        task_default_queue="jobs",
        task_publish_retry=False,
        # Together, these keep a busy worker from holding a message that would wake an idle one.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        broker_use_ssl={"ssl_cert_reqs": ssl.CERT_REQUIRED} if redis_url.startswith("rediss:") else False,
        broker_transport_options={
            "global_keyprefix": BROKER_KEY_PREFIX,
            "max_retries": 0,  # when publishing
            "socket_connect_timeout": TIMEOUT_SECONDS,
            "socket_timeout": TIMEOUT_SECONDS,
        },
    )
    return app


def wake_a_worker(app: Celery, job_id: str) -> None:
    try:
        app.send_task(SOLVE_TASK, args=[job_id])
    except (OperationalError, StoreError, OSError) as error:
        log.warning("No worker was woken, so the job will start a moment later: %s", error, extra={"job_id": job_id})
