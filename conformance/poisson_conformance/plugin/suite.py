"""One pytest run's implementations. Each is checked once, when the first of its tests runs."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from poisson_conformance.engine.project import project_settings
from poisson_conformance.engine.settings import updated
from poisson_conformance.errors import UsageError

if TYPE_CHECKING:
    from poisson_conformance.engine.case import Case
    from poisson_conformance.engine.known import KnownFailure
    from poisson_conformance.plugin.nodes import ImplementationNode
    from poisson_conformance.results import Result
    from poisson_conformance.spec import Spec
    from poisson_conformance.subjects.implementation import Implementation


class Suite:
    """A project may only mention the package, so the engine is imported when it is first needed."""

    def __init__(self, config: pytest.Config, given: Mapping[str, Any]) -> None:
        self._config, self._given = config, given
        self._worker: dict[str, Any] = getattr(config, "workerinput", {}).get("conformance", {})
        project, here = project_settings(config.rootpath), config.invocation_params.dir
        if "command" in given:
            project = replace(project, configured=project.configured - {"command"})
        self.settings = updated(project, given, "--conformance-{}", here)
        if self._worker.get("seed") is not None:
            self.settings = replace(self.settings, seed=self._worker["seed"])
        if self.settings.json or self.settings.html:
            from poisson_conformance.report.files import require_writable

            require_writable(self.settings.json, self.settings.html)
        self.has_targets = bool(self.settings.targets or self.settings.command)
        self.targets_collected = False
        self.collected: list[Case] = []
        self.summary: list[str] = []
        self._selected: dict[str, ImplementationNode] = {}
        self._results: dict[str, Result] = {}

    @cached_property
    def _specs(self) -> tuple[Mapping[str, "Spec"], list["KnownFailure"]]:
        from poisson_conformance.engine.case import project_known_failures
        from poisson_conformance.spec import find_kind, load_specs

        specs = load_specs(self.settings.specs, self.settings.edition)
        if self.settings.kind:
            find_kind(specs, self.settings.kind)
        return specs, project_known_failures(self.settings)

    def case(self, subject: "Implementation") -> "Case":
        from poisson_conformance.engine.case import make_case

        specs, known_failures = self._specs
        self.collected.append(make_case(subject, specs, self.settings, known_failures))
        return self.collected[-1]

    def select(self, items: Sequence[pytest.Item]) -> None:
        """Only the properties that are left after -k and --lf are drawn for."""
        if not self.collected:
            return
        from poisson_conformance.engine.case import require_used
        from poisson_conformance.engine.selection import distinctly_named
        from poisson_conformance.plugin.nodes import PropertyItem

        if not any("::" in argument for argument in self._config.args):  # else only a part was collected
            require_used(self.settings, [case.spec for case in self.collected if case.spec])
        wanted: dict[str, set[str]] = {}
        for item in items:
            if isinstance(item, PropertyItem):
                self._selected[item.owner.nodeid] = item.owner
                wanted.setdefault(item.owner.nodeid, set()).add(item.name)
        subjects = distinctly_named([node.case.subject for node in self._selected.values()])
        for (key, node), subject in zip(self._selected.items(), subjects, strict=True):
            properties = tuple(item for item in node.case.properties if item.id in wanted[key])
            node.case = replace(node.case, subject=subject, properties=properties)

    def _check(self, key: str) -> "Result":
        from poisson_conformance.engine.executors import open_executor
        from poisson_conformance.engine.run import check_case, unchecked

        case, backstop = self._selected[key].case, self._backstop
        try:
            with open_executor(self.settings, backstop=backstop) as executor:
                return check_case(executor, case, self.settings)
        except UsageError as mistake:
            return unchecked(case, self.settings, str(mistake))

    @cached_property
    def _backstop(self) -> int | None:
        """The real standard error, unless pytest's own timer or a debugger is in use."""
        config = self._config
        if config.pluginmanager.has_plugin("faulthandler") and float(
            config.getini("faulthandler_timeout") or 0
        ):
            return None
        capture: Any = config.pluginmanager.getplugin("capturemanager")
        if capture is None:
            return 2
        with capture.global_and_fixture_disabled():
            descriptor = os.dup(2)
        config.add_cleanup(lambda: os.close(descriptor))
        return descriptor

    def result(self, node: "ImplementationNode") -> "Result":
        key = node.nodeid
        self._selected.setdefault(key, node)
        if key not in self._results and self._worker:
            from poisson_conformance.plugin.sharing import shared_result

            spare = [other for other, node in self._selected.items() if not node.may_be_skipped]
            self._results[key] = shared_result(
                Path(self._worker["folder"]), key, list(self._selected), spare, self._check
            )
        elif key not in self._results:
            self._results[key] = self._check(key)
        return self._results[key]

    def finish(self, session: pytest.Session, shared: Path | None) -> None:
        """Write the reports, and fail a run that had to check something and did not."""
        if self._config.option.collectonly or session.exitstatus in (
            pytest.ExitCode.INTERRUPTED,
            pytest.ExitCode.USAGE_ERROR,
        ):
            return
        results = list(self._results.values())
        if shared:
            from poisson_conformance.plugin.sharing import all_results

            results = all_results(shared)
        problem = ""
        if self.settings.require and not results:
            problem = "No implementation was checked. Mark one with @implementation, or set 'targets'."
        if results or self.settings.json or self.settings.html:
            from poisson_conformance.report.files import write_reports
            from poisson_conformance.report.terminal import summary_lines
            from poisson_conformance.results import Report

            settings = self.settings
            report = Report(
                seed=settings.seed,
                profile=settings.profile,
                false_alarm=settings.false_alarm,
                implementations=tuple(results),
            )
            self.summary = list(summary_lines(report)) if results else []
            try:
                write_reports(report, settings.json, settings.html)
            except UsageError as mistake:
                problem = str(mistake)
        if problem:
            self.summary.append(f"FAILED: {problem}")
            session.exitstatus = pytest.ExitCode.TESTS_FAILED
