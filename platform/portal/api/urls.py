from django.urls import path
from rest_framework.routers import SimpleRouter

from portal.api import streams, views

app_name = "api"
router = SimpleRouter(use_regex_path=False)
router.register("patients", views.Patients, "patient")
router.register("exercises", views.Exercises, "exercise")
router.register("sessions", views.Sessions, "session")
router.register("executions", views.Executions, "execution")
router.register("streams", streams.Streams, "stream")
urlpatterns = [
    *router.urls,
    path("reports/", views.Reports.as_view(), name="reports"),
    path("alerts/", views.Alerts.as_view({"get": "list"}, basename="alert"), name="alerts"),
    path("schema/", views.Schema.as_view(), name="schema"),
]
