using System.Text.Json;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli;

/// <summary>A report's page in Chromium, as a reader uses it.</summary>
internal sealed class BrowserTests
{
    private const string Title = "</title><img src=x onerror=\"document.title=1\"> & é";

    private const string Reader = """
        import json, os, pathlib, shutil, sys
        from selenium import webdriver
        from selenium.webdriver.chrome.service import Service
        from selenium.webdriver.support.ui import WebDriverWait

        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
        for flag in [*flags.split(), "disable-sync", "window-size=1200,900", f"user-data-dir={sys.argv[2]}"]:
            options.add_argument(f"--{flag}")
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")

        with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as browser:
            def shown():
                return browser.execute_script('''return [...document.querySelectorAll(".frame")]
                    .filter(frame => getComputedStyle(frame).opacity == 1).map(frame => frame.textContent).join()''')

            browser.get(pathlib.Path(sys.argv[1]).as_uri())
            found = browser.execute_async_script('''
                const images = [...document.querySelectorAll("svg image")].map(
                    image => Object.assign(new Image(), {src: image.href.baseVal}).decode().then(() => 1, () => 0));
                Promise.all(images).then(decoded => arguments[0]({
                    decoded,
                    texts: [document.title, document.querySelector("h1").textContent],
                    fetched: performance.getEntriesByType("resource").length,
                    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth}))''')
            frames = [shown()]
            play, first, second, _ = browser.find_elements("css selector", ".film input")
            first.click()
            frames.append(shown())
            webdriver.ActionChains(browser).move_to_element(second).perform()
            frames.append(shown())
            play.click()
            played = set()
            WebDriverWait(browser, 120, 0.05).until(lambda _: played.add(shown()) or len(played) == 3)
            print(json.dumps(found | {"frames": frames, "played": sorted(played), "log": browser.get_log("browser")}))
        """;

    [Test]
    public void ThePageStandsAloneAndItsFilmPlays()
    {
        using var folder = new TempFolder();
        Executable.Alone.Finish(
            folder.Write("case.json", SampleCase.Text), folder["run"],
            $"title={JsonSerializer.Serialize(Title)}", "output.snapshots.every_steps=1");
        Executable.Alone.Run("report", folder["run"]).Expect(0);
        File.Copy(folder["run/report.html"], folder["alone.html"]);

        var found = Python.Json(Reader, folder["alone.html"], folder["profile"]);

        T Read<T>(string key) => found.GetProperty(key).Deserialize<T>()!;
        Assert.That(Read<string[]>("texts"), Is.EqualTo(new[] { Title, Title }));
        Assert.That(Read<int[]>("decoded"), Has.Length.AtLeast(10).And.All.EqualTo(1));
        Assert.That(new[] { Read<int>("fetched"), Read<int>("overflow") }, Is.All.Zero);
        Assert.That(Read<JsonElement[]>("log"), Is.Empty);
        Assert.That(Read<string[]>("frames"), Is.EqualTo(new[] { "t = 0.0001 s", "t = 0 s", "t = 5E-05 s" }));
        Assert.That(Read<string[]>("played"), Is.EquivalentTo(Read<string[]>("frames")));
    }
}
