"""The page's own protocol without a browser, for the tests and the load benchmark."""

import json
import time
from collections import defaultdict

import requests


class Client:
    def __init__(self, url):
        self.url, self.session = url.partition("?")[0], requests.Session()
        self.seconds = defaultdict(list)
        page = self.session.get(url)
        page.raise_for_status()
        config = page.text.partition('id="_dash-config" type="application/json">')[2]
        self.visit = {"endId": json.JSONDecoder().raw_decode(config)[0]["end_id"]}
        self.callbacks = self.session.get(f"{self.url}_dash-dependencies").json()

    def call(self, trigger, output="", changed=None, **values):
        """Fire the server's callback that has this input and output, with components' values."""
        (callback,) = (
            c
            for c in self.callbacks
            if not c["clientside_function"]
            and c["inputs"][0]["id"] == trigger
            and output in c["output"]
        )
        names = [] if callback.get("no_output") else callback["output"].strip(".").split("...")
        outputs = [dict(zip(("id", "property"), name.split("."), strict=True)) for name in names]
        body = {
            kind: [part | {"value": values.get(part["id"], {})} for part in callback[kind]]
            for kind in ("inputs", "state")
        }
        body |= {
            "output": callback["output"],
            "outputs": outputs[0] if len(outputs) == 1 else outputs,
            "changedPropIds": [f"{changed or trigger}.{callback['inputs'][0]['property']}"],
        }
        answer = self.post(trigger, "_dash-update-component", json=body, params=self.visit)
        assert "notice" not in (answer or {}).get("sideUpdate", {}), answer
        return answer

    def post(self, label, route, **options):
        start = time.perf_counter()
        response = self.session.post(self.url + route, **options)
        self.seconds[label].append(time.perf_counter() - start)
        response.raise_for_status()
        return response.json() if response.content else None

    def ask(self, request):
        """Where the page is sent: to a job, or straight to a result."""
        return destination(self.call("request", request={"request": request}))

    def launch(self, job):
        """Start the job's background callback."""
        (callback,) = (c for c in self.callbacks if c["background"])
        store = {"id": {"launch": job}}
        body = {"output": callback["output"], "outputs": store | {"property": "clear_data"}}
        body["inputs"] = [store | {"property": "data", "value": job}]
        self.post("launch", "_dash-update-component", json=body, params=self.visit)

    def progress(self, job):
        return self.call("job", job={"job": job}, launch=job)

    def follow(self, job):
        """Where the page is sent once the job is done."""
        while not destination(answer := self.progress(job)):
            assert "failure" not in json.dumps(answer), answer
            time.sleep(0.25)
        return destination(answer)


def destination(answer):
    return answer.get("sideUpdate", {}).get("navigate", {}).get("data", {}).get("changes", {})
