"""`--view` in a real browser."""

import io

import imageio.v3 as images
import numpy as np
from browser import browser  # noqa: F401
from ros_harness import free_port, interrupt, wait_until


def test_the_page_shows_a_body_with_green_spheres_and_yellow_arrows(network, browser, tmp_path):  # noqa: F811
    port = free_port()
    (tmp_path / "config.yaml").write_text(f"viewer: {{port: {port}}}")
    options = "--mass", 70, "--port", free_port(), "--config", tmp_path / "config.yaml"
    process = network.run("hpf", "live", "--demo", "--view", *options)
    network.hear(viewer=f"open http://127.0.0.1:{port}", dynamics="estimating")
    page, requests = browser.new_page(viewport={"width": 800, "height": 500}), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(f"http://127.0.0.1:{port}")

    def shows_both():
        picture = page.screenshot(path=tmp_path / "view.png", timeout=60_000)
        red, green, blue = np.moveaxis(
            images.imread(io.BytesIO(picture))[..., :3].astype(int), -1, 0
        )
        greens, yellows = (
            (green > red + 15) & (green > blue + 50),
            (red > green) & (green > blue + 60),
        )
        return greens.sum() > 200 and yellows.sum() > 20

    wait_until(shows_both)
    page.close()
    assert all(url.startswith((f"http://127.0.0.1:{port}", "blob:", "data:")) for url in requests)
    assert interrupt(process) == 0
