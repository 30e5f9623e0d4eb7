"""The Celery app.

A message only wakes a worker, which then asks the store for the job whose turn it is. So a message
that is lost, late or repeated does no harm, and nothing rests on Celery's redelivery.
"""

import logging
import os

from celery import Celery
from kombu import Exchange, Queue

from worker.jobs.connection import BROKER_KEY_PREFIX

log = logging.getLogger(__name__)

SOLVE_TASK = "dlbp.solve"


def celery_app(redis_url: str) -> Celery:
    for name in [name for name in os.environ if name.startswith("CELERY_")]:
        del os.environ[name]  # they belong to another application, and would outrank what is set here
    app = Celery("dlbp", set_as_current=False)
    app.conf.update(
        broker_url="store",
        broker_transport="worker.broker:Transport",
        task_serializer="json",
        accept_content=["json"],
        task_ignore_result=True,
        task_default_queue="jobs",
        # With no binding and no record of unanswered messages, a consumer writes nothing, so a full store serves it.
        task_queues=[Queue("jobs", Exchange(""), routing_key="jobs")],
        task_default_exchange="",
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
        broker_transport_options={
            "global_keyprefix": BROKER_KEY_PREFIX,
            "max_retries": 0,  # when publishing
            "ack_emulation": False,
            "store_url": redis_url,
        },
    )
    return app


def wake_a_worker(app: Celery, job_id: str) -> None:
    try:
        app.send_task(SOLVE_TASK, args=[job_id])
    except Exception as error:  # the job is stored by now, so nothing here may fail its POST
        log.warning("No worker was woken, so the job will start a moment later: %s", error, extra={"job_id": job_id})
